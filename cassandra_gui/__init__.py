"""The Cassandra window."""
