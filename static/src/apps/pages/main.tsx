import "../../ui/styles/base.css";
import "./pages.css";
import { mount } from "../../ui/mount";
import type { Screens } from "../../workbench/screens/start";
import { start } from "../../workbench/screens/start";
import * as features from "./features";

const SCREENS: Screens = Object.assign({}, ...Object.values(features));

// An error page comes whole from the server, and needs only the styles.
const Screen = SCREENS[start.screen ?? ""];
if (Screen) mount(<Screen />);

// Back must show the list as it is now, not as it was left.
addEventListener("pageshow", (event) => event.persisted && location.reload());
