/** The reference of the HTTP API. */
export { apiScreens } from "./screen";
