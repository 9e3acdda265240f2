// Loaded before the page is painted, so that a chosen theme never flashes the other one.
document.documentElement.dataset.theme ??= localStorage.getItem("treefall:theme") ?? "system";
