"""What every part of the library uses: checks of input, the tie rule, threads and compiling."""
