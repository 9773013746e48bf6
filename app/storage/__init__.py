"""What is kept, on SQLite or PostgreSQL. Each function here is one transaction."""
