package advice

// Analyze is the remedy for documents whose text has not been taken.
var Analyze = remedy("'archivectl analyze' reads the documents that have not been analysed.")
