"""The HTML pages. Each is a shell that the browser fills from the API, behind the same rights as the API."""
