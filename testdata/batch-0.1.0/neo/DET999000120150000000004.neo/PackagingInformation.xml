<?xml version="1.0" encoding="UTF-8"?>
<PackagingInformation xmlns="http://www.archives.go.kr/2020/RMS/3.0"><Version>3.0</Version><FormatDescription>견본</FormatDescription><PackageManifest>
<ManifestItem HashAlgorithm="SHA2-512" ManifestItemID="M0"><HashValue>3c76bfd46cc8c14d9ee67cce98b486cd8ed1c24d13e23f535855666471f160918eef2fe3b8ab8ea2f0063d1950828020f48f6ab24ab5f0609f0fdae51e7d0632</HashValue><Path>Original Content/결과 보고.txt</Path></ManifestItem>
<ManifestItem HashAlgorithm="SHA2-512" ManifestItemID="M1"><HashValue>5c745f611d4fc68b18efc02f50d8e9f7d8a7a160c9e753db976a0f98b6ebbfcac4b8f0585d204d673bb6f09362a4c62d520e6cce95c871bfb760c71350b90a8f</HashValue><Path>Preservation Format/결과 보고.pdf</Path></ManifestItem>
<ManifestItem HashAlgorithm="SHA2-512" ManifestItemID="L0"><HashValue>f8d3e255e8bfe8fc96d40496e97500d887696a6ed6237341765b0cbcc47f51e25ab64473ac08d994da8bccadb428f2ba2c93e628bcf484293ccfd6029801fef7</HashValue><Path>Metadata.xml</Path></ManifestItem>
</PackageManifest></PackagingInformation>
