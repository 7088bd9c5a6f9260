"""One document model, and PDF, DOCX and XLSX from it."""
