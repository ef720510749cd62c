"""The `cassandra-plan` command."""
