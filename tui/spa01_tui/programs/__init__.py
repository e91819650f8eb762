"""One package a program: its dialogue, its command and the views that they share."""
