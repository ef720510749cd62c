from cassandra_gui.stage.stage import Stage

__all__ = ["Stage"]
