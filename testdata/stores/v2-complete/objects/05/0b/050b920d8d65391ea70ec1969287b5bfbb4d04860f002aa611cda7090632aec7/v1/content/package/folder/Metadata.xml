<?xml version="1.0" encoding="UTF-8"?>
<NEO3 xmlns="http://www.archives.go.kr/2020/RMS/3.0"><PackagingInformation><PackagingInformationPath>PackagingInformation.xml</PackagingInformationPath></PackagingInformation>
<PreservationDescInfo><ObjectMetadata><ObjectType>기록물건</ObjectType><ObjectTypeDescription>기록물건</ObjectTypeDescription><ObjectCreationDate>2015-06-01T09:30:00+09:00</ObjectCreationDate><ObjectSubType>문서관리카드</ObjectSubType></ObjectMetadata><ObjectContent><Record><RecordMetadata>
<StakeHolder AgentID="P1"><StakeHolderType>기안자</StakeHolderType><OrganizationInfo><OrganizationName>견본기관</OrganizationName><OrganizationCode>9990001</OrganizationCode></OrganizationInfo></StakeHolder>
<RecordIdentifierCon><SeriesID>S9</SeriesID><FileID>F-2015-7</FileID><RecordID>folder</RecordID></RecordIdentifierCon>
<TitleCon><MainTitle>청사 보수 회의</MainTitle></TitleCon><IsDigitalRecord>전자기록물</IsDigitalRecord>
<StorageCon><TypeCon><ReocrdType>일반문서</ReocrdType></TypeCon><ExtentCon><ExtentType>용량</ExtentType><Size>1</Size><Unit>KB</Unit></ExtentCon><StructureCon><StructureType>기록물철</StructureType><StructureInfoCon><TargetObjectID>F-2015-7</TargetObjectID><TargetObjectInfo>청사 관리</TargetObjectInfo></StructureInfoCon></StructureCon></StorageCon>
<CreationHistoryCon><RecordCreationSystem>견본</RecordCreationSystem><CreationSectionCon><CreationSectionIDRef>P1</CreationSectionIDRef></CreationSectionCon><CreationType>생산</CreationType><DateTimeCon><DateTimeCreated>2015-06-01T09:30:00+09:00</DateTimeCreated><DateTimeClosed>2015-06-01T09:30:00+09:00</DateTimeClosed></DateTimeCon></CreationHistoryCon>
<RetentionPeriodCon><RetentionPeriod>30년</RetentionPeriod></RetentionPeriodCon><RightsCon><ExternalAccessCon><ExternalAccessControl>공개</ExternalAccessControl></ExternalAccessCon></RightsCon>
</RecordMetadata></Record></ObjectContent></PreservationDescInfo>
<ContentInformation>
<ContentItem><ContentTitle>회의?.txt</ContentTitle><ContentMIME>application/octet-stream</ContentMIME><ManifestIDRef>M0</ManifestIDRef><ContentSize>3</ContentSize><ContentHashValue HashAlgorithm="SHA2-256">40ec1a2864faf2b46f9545ea5ae870e27548994f797d7bd9bc3806cbdf070564</ContentHashValue></ContentItem>
<ContentItem><ContentTitle>회의?.pdf</ContentTitle><ContentMIME>application/octet-stream</ContentMIME><ManifestIDRef>M1</ManifestIDRef><ContentSize>936</ContentSize><ContentHashValue HashAlgorithm="SHA2-256">f8e60a702459d1a70a6272bcac0d6d977f0b7ac1a8b14812ea512668712a137a</ContentHashValue></ContentItem>
</ContentInformation></NEO3>
