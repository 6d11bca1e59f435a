"""Signal processing: causal filters, windows and features, as functions of arrays."""
