"""Each kind of shop, under the name that it has in `model/shops/`: `evaluator(request)`."""
