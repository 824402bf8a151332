"""The terms that every stage shares: ages, periods, labels, settings, findings and limits."""
