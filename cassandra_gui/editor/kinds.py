"""Moved to `cassandra_gui.kinds`."""

from cassandra_gui.kinds import kind_icon as kind_icon
from cassandra_gui.kinds import kind_role as kind_role
