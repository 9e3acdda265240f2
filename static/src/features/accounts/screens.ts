import type { Screens } from "../../workbench/screens/start";
import { AccountScreen } from "./account";
import { AdministrationScreen } from "./administration";
import { InvitationScreen, ResetScreen, SignInScreen } from "./sign-in";

export const accountScreens: Screens = {
  "sign-in": SignInScreen,
  invitation: InvitationScreen,
  reset: ResetScreen,
  account: AccountScreen,
  admin: AdministrationScreen,
};
