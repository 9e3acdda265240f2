/** The features that have screens outside the editor. */
export { accountScreens } from "../../features/accounts";
export { apiScreens } from "../../features/api-docs";
export { libraryScreens } from "../../features/library";
