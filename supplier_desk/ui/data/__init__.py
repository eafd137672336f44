"""The Data page: tables that feel like a spreadsheet."""
