from cassandra_gui.stage.notice import Notice

__all__ = ["Notice"]
