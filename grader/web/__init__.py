"""The students' web page."""
