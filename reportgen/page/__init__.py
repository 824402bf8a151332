"""The page of `reportgen open`: a front on the same job as the command line, for one folder."""
