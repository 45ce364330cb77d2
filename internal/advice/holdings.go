package advice

// AnalyzeForHoldings is the remedy for holdings whose documents' formats are not all known.
var AnalyzeForHoldings = remedy("Run 'archivectl analyze', and count again.")
