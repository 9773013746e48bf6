"""Timetables solved in the background."""
