"""What a plan holds and how it changes. Nothing here knows about requests."""
