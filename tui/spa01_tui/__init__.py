"""Everything that a person sees: dialogues, commands, tables and plots."""
