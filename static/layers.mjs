/** The folders of src/, from the top down. Each imports only those after it. */
export const LAYERS = ["apps", "features", "workbench", "drawing", "store", "model", "ui", "api"];
