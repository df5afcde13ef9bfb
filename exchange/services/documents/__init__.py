"""Files that go out: labels, blank data sheets, audit packs and exported lists."""
