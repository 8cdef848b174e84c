"""One thin module per command: parse the options, call the library, print."""
