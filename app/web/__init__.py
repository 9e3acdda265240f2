"""What every route shares: errors, guards, bodies, paging and downloads."""
