"""What the page can replay: our recordings and the league's logs."""
