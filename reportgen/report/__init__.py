"""`Results` in, one `Report` out: its outline, tables, figures, sentences and checks."""
