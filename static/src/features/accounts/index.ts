/** Signing in, one's own account, and the administrator's list of people. */
export { accountScreens } from "./screens";
