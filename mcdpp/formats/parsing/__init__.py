"""From bytes to values, and the record of what was assumed on the way. Knows no format."""
