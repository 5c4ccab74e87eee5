"""What every format is read into: columns, cells, vertex keys and blocks of rows."""
