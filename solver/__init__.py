"""Teacher assignment and timetabling, usable without the web application."""
