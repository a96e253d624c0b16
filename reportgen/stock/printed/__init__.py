"""Results that reportgen did not make: an official report or workbook, or a table typed from one."""
