"""How results look: figures, tables and documents. No simulation depends on this."""
