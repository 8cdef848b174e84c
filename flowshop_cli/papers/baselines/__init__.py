"""Other authors' tables for the usual baselines, beside what our methods give."""
