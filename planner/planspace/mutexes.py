"""x"""


def add_mutex_threats(start, ground):
    pass
