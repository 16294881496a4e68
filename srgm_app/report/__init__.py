"""What leaves the app. `contents` says what the HTML `page` and the `workbook` hold; `csv_file` writes one table."""
