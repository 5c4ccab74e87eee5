"""What checks and audits run on: enumerations, families and strategies."""
