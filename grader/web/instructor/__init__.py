"""The instructor's page. It shares no route with the students' server."""
