"""From gesture events to actions: maps, how they are read and edited, and the pure Mapper."""
