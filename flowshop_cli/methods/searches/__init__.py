"""Methods that improve an order for as long as their budget lasts."""
