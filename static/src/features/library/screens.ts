import type { Screens } from "../../workbench/screens/start";
import { HomeScreen } from "./home";
import { TrashScreen } from "./trash";

export const libraryScreens: Screens = { models: HomeScreen, trash: TrashScreen };
