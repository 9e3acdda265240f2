import "../styles/base.css";
import "./pages.css";
import type { ComponentType } from "preact";
import { start } from "../team/start";
import { mount } from "../ui/mount";
import { AccountScreen } from "./account";
import { AdministrationScreen } from "./administration";
import { ApiDocsScreen } from "./api-docs/screen";
import { InvitationScreen, ResetScreen, SignInScreen } from "./doorway";
import { HomeScreen } from "./home";
import { TrashScreen } from "./trash";

const SCREENS: Record<string, ComponentType> = {
  models: HomeScreen,
  trash: TrashScreen,
  "sign-in": SignInScreen,
  invitation: InvitationScreen,
  reset: ResetScreen,
  account: AccountScreen,
  admin: AdministrationScreen,
  "api-docs": ApiDocsScreen,
};

// An error page comes whole from the server, and needs only the styles.
const Screen = SCREENS[start.screen ?? ""];
if (Screen) mount(<Screen />);

// Back must show the list as it is now, not as it was left.
addEventListener("pageshow", (event) => event.persisted && location.reload());
