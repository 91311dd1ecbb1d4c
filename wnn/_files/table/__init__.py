"""From raw columns to a table: which column is the label, and which are features."""
