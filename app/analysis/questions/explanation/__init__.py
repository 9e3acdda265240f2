"""Why a cut set brings about its top: its events, the gates that they fail, and the successes that it needs."""
