"""From a model to the engine's graph: gates, events, CCF groups and the paths of event trees."""
