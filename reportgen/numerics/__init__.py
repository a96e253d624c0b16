"""The arrays, the compiler and the catch equations that the models share."""
