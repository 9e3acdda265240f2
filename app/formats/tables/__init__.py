"""Models as spreadsheet tables of gates, events and causes."""
