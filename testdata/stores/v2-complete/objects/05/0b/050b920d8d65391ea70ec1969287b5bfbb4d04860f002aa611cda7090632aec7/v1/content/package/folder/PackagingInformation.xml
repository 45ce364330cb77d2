<?xml version="1.0" encoding="UTF-8"?>
<PackagingInformation xmlns="http://www.archives.go.kr/2020/RMS/3.0"><Version>3.0</Version><FormatDescription>견본</FormatDescription><PackageManifest>
<ManifestItem HashAlgorithm="SHA2-512" ManifestItemID="M0"><HashValue>dd3dcb5c019b1ba0bc7e4918e77b4e04b3e181dc62c7f8d01b0060e5d2043a661d932585098d375ea3cbf89f19134165726293b33bbd77d2f7b9f2c2599df82b</HashValue><Path>Original Content/회의?.txt</Path></ManifestItem>
<ManifestItem HashAlgorithm="SHA2-512" ManifestItemID="M1"><HashValue>b78719643a4a8f6b181338c3bd7958eb52d992bdd5b8ad725173080909ceee043ac95844da3400470b2365fec30e5968ea561b481d771d6e73c77024ecdfc473</HashValue><Path>Preservation Format/회의?.pdf</Path></ManifestItem>
<ManifestItem HashAlgorithm="SHA2-512" ManifestItemID="L0"><HashValue>047587a2c6e528f6f2479228424380fb0c28403bb15a2f7ce1be6d04a5e640655bf07f342e36077677c969a8e9e3a122b0cdd9f30e9ef5fc93fa4f463b90dbf1</HashValue><Path>Metadata.xml</Path></ManifestItem>
<ManifestItem HashAlgorithm="SHA2-512" ManifestItemID="L1"><HashValue>9ec1dc4430853ec9fdd620caffce546fd10889712267920f52637fcff85472b8be3d280c72d9eaa4cfaee4015a073621b40bea7615dca3e27d2d371210191f6f</HashValue><Path>Metadata.xsd</Path></ManifestItem>
<ManifestItem HashAlgorithm="SHA2-512" ManifestItemID="L2"><HashValue>9ec1dc4430853ec9fdd620caffce546fd10889712267920f52637fcff85472b8be3d280c72d9eaa4cfaee4015a073621b40bea7615dca3e27d2d371210191f6f</HashValue><Path>PackagingInformation.xsd</Path></ManifestItem>
</PackageManifest></PackagingInformation>
