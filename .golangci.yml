version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - misspell
    - nolintlint
    - revive
    - thelper
    - unconvert
    - unparam
    - usetesting
  settings:
    errcheck:
      exclude-functions:
        # Only where a file was opened for reading, or is a leftover; writes check Close themselves.
        - (*os.File).Close
        - os.Remove
    thelper:
      tb: {name: false}
    misspell:
      ignore-rules: [reasion]
    depguard:
      rules:
        # The rooms of docs/design.md, from the top. Only a room itself and those above it may import it.
        programs:
          files: [&tests "!$test", &helpers "!**/internal/{fixture,testenv,*test,*/*test}/**", &programs "!**/cmd/**"]
          deny: [{pkg: archivefs/cmd, desc: &down imports point down the table of rooms in docs/design.md}]
        views:
          files: [*tests, *helpers, *programs, &views "!**/internal/{fsview,page,bag,monitor,report,doctor}/**"]
          deny:
            - {pkg: archivefs/internal/fsview, desc: *down}
            - {pkg: archivefs/internal/page, desc: *down}
            - {pkg: archivefs/internal/bag, desc: *down}
            - {pkg: archivefs/internal/monitor, desc: *down}
            - {pkg: archivefs/internal/report, desc: *down}
            - {pkg: archivefs/internal/doctor, desc: *down}
        fixity:
          files: [*tests, *helpers, *programs, *views, &fixity "!**/internal/fixity/**"]
          deny:
            - {pkg: archivefs/internal/fixity, desc: *down}
        services:
          files: [*tests, *helpers, *programs, *views, *fixity, &services "!**/internal/{ead,exchange,browse,pack,pdfa,seal}/**"]
          deny:
            - {pkg: archivefs/internal/ead, desc: *down}
            - {pkg: archivefs/internal/exchange, desc: *down}
            - {pkg: archivefs/internal/browse, desc: *down}
            - {pkg: archivefs/internal/pack, desc: *down}
            - {pkg: archivefs/internal/pdfa, desc: *down}
            - {pkg: archivefs/internal/seal, desc: *down}
        archive:
          files: [*tests, *helpers, *programs, *views, *fixity, *services, &archive "!**/internal/archive/**"]
          deny:
            - {pkg: archivefs/internal/archive, desc: *down}
        index:
          files: [*tests, *helpers, *programs, *views, *fixity, *services, *archive, &index "!**/internal/index/**"]
          deny:
            - {pkg: archivefs/internal/index, desc: *down}
        store:
          files: [*tests, *helpers, *programs, *views, *fixity, *services, *archive, *index, &store "!**/internal/{store,bucket}/**"]
          deny:
            - {pkg: archivefs/internal/store, desc: *down}
            - {pkg: archivefs/internal/bucket, desc: *down}
        formats:
          files: [*tests, *helpers, *programs, *views, *fixity, *services, *archive, *index, *store, &formats "!**/internal/{neo,neo3,aip,draft,settings,schema}/**"]
          deny:
            - {pkg: archivefs/internal/neo, desc: *down}
            - {pkg: archivefs/internal/aip, desc: *down}
            - {pkg: archivefs/internal/draft, desc: *down}
            - {pkg: archivefs/internal/settings, desc: *down}
            - {pkg: archivefs/internal/schema, desc: *down}
        signatures:
          files: [*tests, *helpers, *programs, *views, *fixity, *services, *archive, *index, *store, *formats, &signatures "!**/internal/{xmlsig,pki,keys,envelope,tsa,kcdsa,seed,ber}/**"]
          deny:
            - {pkg: archivefs/internal/xmlsig, desc: *down}
            - {pkg: archivefs/internal/pki, desc: *down}
            - {pkg: archivefs/internal/keys, desc: *down}
            - {pkg: archivefs/internal/envelope, desc: *down}
            - {pkg: archivefs/internal/tsa, desc: *down}
            - {pkg: archivefs/internal/kcdsa, desc: *down}
            - {pkg: archivefs/internal/seed, desc: *down}
            - {pkg: archivefs/internal/ber, desc: *down}
        streams:
          files: [*tests, *helpers, *programs, *views, *fixity, *services, *archive, *index, *store, *formats, *signatures, &streams "!**/internal/{payload,inflate,lanes,xmlscan,sheet,disk,pipeline}/**"]
          deny:
            - {pkg: archivefs/internal/payload, desc: *down}
            - {pkg: archivefs/internal/inflate, desc: *down}
            - {pkg: archivefs/internal/lanes, desc: *down}
            - {pkg: archivefs/internal/xmlscan, desc: *down}
            - {pkg: archivefs/internal/sheet, desc: *down}
            - {pkg: archivefs/internal/disk, desc: *down}
            - {pkg: archivefs/internal/pipeline, desc: *down}
        # What a room may not import although it is below.
        readers:
          files: ["**/internal/{neo,neo3,aip,draft,envelope,schema,xmlsig,pki,payload,xmlscan}/*.go", *tests]
          deny: [{pkg: archivefs/internal/disk, desc: formats read through record.Source}]
        storage:
          files: ["**/internal/{store,bucket,index}/*.go", *tests]
          deny:
            - {pkg: archivefs/internal/neo, desc: the store knows no format}
            - {pkg: archivefs/internal/aip, desc: the store knows no format}
        kernel:
          files: ["!**/internal/fsview/mount/*.go"]
          deny:
            - {pkg: github.com/hanwen/go-fuse, desc: only the adapter speaks to the kernel}
        credentials:
          deny:
            - {pkg: github.com/aws/aws-sdk-go-v2/config, desc: keys are explicit and never looked for}
            - {pkg: github.com/aws/aws-sdk-go-v2/feature/ec2, desc: keys are explicit and never looked for}
        product:
          files: [*tests, *helpers]
          deny:
            - {pkg: archivefs/internal/fixture, desc: fixtures are for tests}
            - {pkg: archivefs/internal/testenv, desc: it is for tests}

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [archivefs]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
