"""One reader for each format of workbook, and the sheet that they all fill."""
