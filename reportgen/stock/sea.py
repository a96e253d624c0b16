"""What every reader of water temperatures takes a sea to be."""

SEA = (-3, 40)  # °C. Outside it lie the codes for a missing value, such as -999.
