"""Taking a method through its passes: the driver, storage, checkpoints, shuffling, the cluster."""
