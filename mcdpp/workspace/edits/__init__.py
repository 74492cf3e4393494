"""Each edit is a function from one project to the next. One that raises has changed nothing."""
