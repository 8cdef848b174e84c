"""An experiment's runs into tables, statistics and figures."""
