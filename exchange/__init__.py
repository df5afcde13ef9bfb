"""Files in and out: imports, exports, labels, blank data sheets and audit packs."""
