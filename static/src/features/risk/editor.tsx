import { Grid3x3 } from "lucide-preact";
import { openView } from "../../store/view";
import type { Feature } from "../../workbench/feature";
import { SidebarLink } from "../../workbench/navigation/sidebar-parts";
import { hasScenarios } from "../lopa";
import { RiskView } from "./view";

const openRisk = () => openView({ kind: "risk" });

const RiskLink = () => <SidebarLink view={{ kind: "risk" }} label="Risk" icon={Grid3x3} />;

export const risk: Feature = {
  order: 45,
  views: { risk: { Main: RiskView } },
  homes: { risk_matrices: () => ({ kind: "risk" }) },
  sidebarLinks: [
    { Component: RiskLink, shown: hasScenarios, offer: { label: "Risk matrix", icon: Grid3x3, run: openRisk } },
  ],
  actions: [
    { id: "risk-matrix", label: "Show the risk matrix and F-N curve", group: "Bow-tie", icon: Grid3x3, run: openRisk },
  ],
};
