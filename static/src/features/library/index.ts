/** The list of models, importing, and the trash. */
export { libraryScreens } from "./screens";
