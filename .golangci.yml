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
        # The rooms of docs/design.md, from the bottom. Each lists what it may import of the project.
        base:
          files: ["**/internal/{record,disk,advice,lang}/**", "**/internal/content/*.go", &tests "!$test"]
          allow: [&record archivefs/internal/record, &advice archivefs/internal/advice, &lang archivefs/internal/lang]
          <<: &room {list-mode: lax, deny: [{pkg: archivefs/, desc: &down imports point down the table of rooms in docs/design.md}]}
        streams:
          files: ["**/internal/stream/**", *tests]
          allow: [*record, *advice, *lang, &disk archivefs/internal/disk, &stream archivefs/internal/stream]
          <<: *room
        signatures:
          files: ["**/internal/signature/**", *tests]
          allow: [*record, *advice, *lang, *disk, *stream, &signature archivefs/internal/signature]
          <<: *room
        formats:
          files: ["**/internal/{format,neo,neo3,aip,bag}/**", *tests]
          allow: [*record, *advice, *lang, *disk, *stream, *signature, &format archivefs/internal/format, archivefs/internal/neo, archivefs/internal/aip, archivefs/internal/bag]
          <<: *room
        storage:
          files: ["**/internal/{store,standing,index}/**", *tests]
          allow: [*record, *advice, *lang, *disk, *stream, &store archivefs/internal/store, &standing archivefs/internal/standing, archivefs/internal/content$]
          <<: *room
        archive:
          files: ["**/internal/{archive,access}/**", *tests]
          allow: [*record, *advice, *lang, *disk, *stream, *signature, *format, *store, *standing, archivefs/internal/index]
          <<: *room
        services:
          files: ["**/internal/**", "!**/internal/{fsview,export,test}/**", *tests]
          deny: [{pkg: archivefs/internal/fsview, desc: *down}, {pkg: archivefs/internal/export, desc: *down}]
        # What a package may not import although it is below.
        readers:
          files: ["**/internal/{neo,neo3,aip,bag}/*.go", "**/internal/*/{draft,schema,envelope,xmlsig,pki,payload,xmlscan}/*.go", *tests]
          deny: [{pkg: archivefs/internal/disk, desc: formats read through record.Source}]
        kernel:
          files: ["!**/internal/fsview/mount/*.go"]
          deny:
            - {pkg: github.com/hanwen/go-fuse, desc: only the adapter speaks to the kernel}
        credentials:
          deny:
            - {pkg: github.com/aws/aws-sdk-go-v2/config, desc: keys are explicit and never looked for}
            - {pkg: github.com/aws/aws-sdk-go-v2/feature/ec2, desc: keys are explicit and never looked for}
        product:
          files: [*tests, "!**/internal/test/**"]
          deny: [{pkg: archivefs/internal/test, desc: it is for tests}]

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [archivefs]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
