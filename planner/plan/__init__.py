"""The one finished Plan type: its parts, its JSON, its listing, and simplifying."""
