# What to do about an error or a finding.
- en: If you know where it came from, take it with --accept unsigned; it will not be open.
  ko: 출처를 알고 있다면 --accept unsigned로 입수할 수 있습니다. 이렇게 입수한 기록물은 공개되지 않습니다.
- en: Ask the sender for a complete bag, or put the files in its folder yourself.
  ko: 보낸 기관에 빠짐없는 bag을 요청하거나, 빠진 파일을 bag 폴더에 직접 넣으십시오.
- en: Unzip it, and give the folder instead.
  ko: 압축을 푼 뒤 그 폴더를 지정하십시오.
- en: Ingest keeps a new record closed if the bag says so. Set anything else again in the receiving store, with 'archivectl decide' or 'archivectl hold'.
  ko: bag에 비공개로 적힌 새 기록물은 입수할 때 비공개로 유지됩니다. 그 밖의 사항은 받는 저장소에서 'archivectl decide'나 'archivectl hold'로 다시 지정하십시오.
- en: "'archivectl analyze' reads the documents that have not been analysed."
  ko: "'archivectl analyze'를 실행하면 아직 분석하지 않은 문서를 읽습니다."
- en: archivectl --store DIR doctor
  ko: archivectl --store DIR doctor
- en: "run it as the store's owner: sudo -u OWNER archivectl --store DIR doctor"
  ko: "저장소의 소유자로 실행하십시오: sudo -u OWNER archivectl --store DIR doctor"
- en: archivectl init
  ko: archivectl init
- en: "name a folder that is yours, outside the store: export ARCHIVEFS_INDEX=DIR"
  ko: "저장소 밖에 있는 본인 소유의 폴더를 지정하십시오: export ARCHIVEFS_INDEX=DIR"
- en: "see that the store's log can be read, then: archivectl reindex"
  ko: "저장소의 이력을 읽을 수 있는지 확인한 뒤: archivectl reindex"
- en: archivectl reindex
  ko: archivectl reindex
- en: "with a log head that an earlier audit printed: archivectl audit --head HASH"
  ko: "이전 점검에서 출력된 이력 해시값으로: archivectl audit --head HASH"
- en: "use keys that may put and delete, or: archivectl audit --read-only"
  ko: "쓰기와 삭제 권한이 있는 키를 사용하거나: archivectl audit --read-only"
- en: "if that is meant: archivectl audit --read-only"
  ko: "의도한 것이라면: archivectl audit --read-only"
- en: "'archivectl status' counts it; then: archivectl repair --from REPLICA"
  ko: "'archivectl status'로 건수를 확인한 뒤: archivectl repair --from REPLICA"
- en: archivectl audit --due 30d
  ko: archivectl audit --due 30d
- en: "set the clock if it is wrong; then: archivectl audit --due 30d"
  ko: "시계가 틀렸다면 맞춘 뒤: archivectl audit --due 30d"
- en: "sudo chown -R %[1]s: %[2]s && sudo chmod -R u+rX %[2]s && sudo find %[2]s \\( -type d -o -name '*.jsonl' -o -name lock \\) -exec chmod u+w {} +"
  ko: "sudo chown -R %[1]s: %[2]s && sudo chmod -R u+rX %[2]s && sudo find %[2]s \\( -type d -o -name '*.jsonl' -o -name lock \\) -exec chmod u+w {} +"
- en: sudo -u %[1]s archivectl --store %[2]s VERB
  ko: sudo -u %[1]s archivectl --store %[2]s VERB
- en: chmod o-rwx %[1]s
  ko: chmod o-rwx %[1]s
- en: df -h %[1]s
  ko: df -h %[1]s
- en: "enlarge the disk, or move to a larger one: archivectl replicate DEST"
  ko: "디스크를 늘리거나 더 큰 디스크로 옮기십시오: archivectl replicate DEST"
- en: "archivectl replicate DEST; or if it is no longer kept: archivectl replicate --retire %[1]s"
  ko: "archivectl replicate DEST, 더 이상 쓰지 않는 복제본이라면: archivectl replicate --retire %[1]s"
- en: "archivectl --store REPLICA replicate --dispose STORE, and then: archivectl replicate REPLICA"
  ko: "archivectl --store REPLICA replicate --dispose STORE, 그다음: archivectl replicate REPLICA"
- en: "add %[1]s again: archivectl trust add FILE"
  ko: "%[1]s을(를) 다시 추가하십시오: archivectl trust add FILE"
- en: archivectl trust remove %[1]s
  ko: archivectl trust remove %[1]s
- en: "get the present one, then: archivectl trust add FILE"
  ko: "최신 목록을 받은 뒤: archivectl trust add FILE"
- en: "get your senders' root certificates, then: archivectl trust add FILE"
  ko: "보내는 기관의 최상위 인증서를 받은 뒤: archivectl trust add FILE"
- en: "mount there again, or: fusermount3 -uz %[1]s"
  ko: "그 자리에 다시 마운트하거나: fusermount3 -uz %[1]s"
- en: sudo chmod 666 %[1]s
  ko: sudo chmod 666 %[1]s
- en: sudo modprobe fuse; or start a container with --device %[1]s
  ko: sudo modprobe fuse, 컨테이너라면 --device %[1]s 옵션으로 시작하십시오
- en: start the container with --cap-add SYS_ADMIN
  ko: 컨테이너를 --cap-add SYS_ADMIN 옵션으로 시작하십시오
- en: sudo apt install fuse3
  ko: sudo apt install fuse3
- en: sudo chmod u+s %[1]s
  ko: sudo chmod u+s %[1]s
- en: echo user_allow_other | sudo tee -a %[1]s
  ko: echo user_allow_other | sudo tee -a %[1]s
- en: sudo chown %[1]s %[2]s
  ko: sudo chown %[1]s %[2]s
- en: archivectl unpack FILE DIR, or archivectl extract ID DIR
  ko: archivectl unpack FILE DIR 또는 archivectl extract ID DIR
- en: "clear any default retention with the engine's own tools, and add to the bucket's options: retain-days=DAYS"
  ko: 스토리지의 관리 도구로 기본 보존 설정을 해제하고, 버킷 옵션에 retain-days=DAYS를 추가하십시오
- en: Give --table, one of %[1]s.
  ko: "--table에 다음 중 하나를 지정하십시오: %[1]s."
- en: Give --agency, a code of 7 letters or digits, and any --time as YYYYMMDDhhmmss.
  ko: --agency에는 영문자나 숫자 7자리의 기관코드를, --time에는 YYYYMMDDhhmmss 형식의 일시를 지정하십시오.
- en: Give --agency-code.
  ko: --agency-code를 지정하십시오.
- en: "'archivectl pack --level file' makes one."
  ko: "'archivectl pack --level file'로 만들 수 있습니다."
- en: If the receiver reads UTF-8, give --utf8.
  ko: 받는 쪽이 UTF-8을 읽을 수 있다면 --utf8을 지정하십시오.
- en: The receiver can give it one with --allow.
  ko: 받는 쪽에서 --allow로 기관코드를 부여할 수 있습니다.
- en: It was accepted knowingly, and the log says so.
  ko: 오류를 알고도 받아들였으며, 그 사실이 이력에 남습니다.
- en: This alone refuses no package, except with --strict. Tell the sender, so that later packages are right.
  ko: --strict를 지정하지 않는 한 이것만으로 거부되지는 않습니다. 다음 패키지부터 바로잡도록 보낸 기관에 알리십시오.
- en: To prove later that it has not changed, seal the store with 'archivectl seal'.
  ko: 변경되지 않았음을 나중에도 증명할 수 있도록 'archivectl seal'로 저장소를 봉인하십시오.
- en: Ask the sender when it was signed, and whether the certificate was valid then.
  ko: 언제 서명했는지, 그때 인증서가 유효했는지 보낸 기관에 확인하십시오.
- en: Compare the two with 'archivectl show'.
  ko: "'archivectl show'로 두 패키지를 비교하십시오."
- en: If the signer may revise it, bind the signer with 'archivectl trust bind'.
  ko: 수정 권한이 있는 서명자라면 'archivectl trust bind'로 권한을 부여하십시오.
- en: "'archivectl ls --disposed' says who decided that, and why."
  ko: 누가 왜 결정했는지는 'archivectl ls --disposed'로 확인하십시오.
- en: Mend the cause, and scan it with 'archivectl analyze --clamd SOCKET'.
  ko: 원인을 해결한 뒤 'archivectl analyze --clamd SOCKET'으로 검사하십시오.
- en: Do not open the document. Ask the sender for a clean copy.
  ko: 문서를 열지 말고, 보낸 기관에 감염되지 않은 사본을 요청하십시오.
- en: Mend the cause, and run this again.
  ko: 원인을 해결한 뒤 다시 실행하십시오.
- en: It is left where it is. Move it out of the store if it is not needed.
  ko: 파일은 그대로 두었습니다. 필요 없다면 저장소 밖으로 옮기십시오.
- en: Audit the store, and repair it from another replica or backup.
  ko: 저장소를 점검하고, 다른 복제본이나 백업으로 복구하십시오.
- en: Nothing need be done.
  ko: 따로 조치할 것은 없습니다.
- en: Run 'archivectl analyze', and count again.
  ko: "'archivectl analyze'를 실행한 뒤 다시 집계하십시오."
- en: If it must be kept after all, ingest it with --accept disposed.
  ko: 그래도 보존해야 한다면 --accept disposed로 입수하십시오.
- en: "'archivectl replicate --dispose' removes it there too, unless it is on hold."
  ko: 폐기 금지 상태가 아니라면 'archivectl replicate --dispose'로 복제본에서도 없앨 수 있습니다.
- en: The replica has disposed of it. To do so here too, run 'archivectl replicate --dispose' from the replica to this store.
  ko: 복제본에서는 이미 처분했습니다. 여기서도 처분하려면 복제본에서 이 저장소로 'archivectl replicate --dispose'를 실행하십시오.
- en: "'archivectl dispose --yes' removes them."
  ko: "'archivectl dispose --yes'로 마저 없앨 수 있습니다."
- en: Give --by NAME and --reason TEXT.
  ko: --by NAME과 --reason TEXT를 지정하십시오.
- en: "'archivectl decide --destroy' approves that."
  ko: 폐기는 'archivectl decide --destroy'로 승인합니다.
- en: "'archivectl hold --release' ends a hold."
  ko: 폐기 금지는 'archivectl hold --release'로 해제합니다.
- en: "'archivectl decide --retention' sets a period."
  ko: 보존기간은 'archivectl decide --retention'으로 책정합니다.
- en: Withdraw the whole package, or ingest the earlier revision first.
  ko: 패키지 전체를 철회하거나, 이전 판을 먼저 입수하십시오.
- en: Bind its signer with 'archivectl trust bind', or withdraw it; or decide without --key.
  ko: "'archivectl trust bind'로 그 서명자에게 권한을 부여하거나 그 판을 철회하십시오. --key 없이 결정할 수도 있습니다."
- en: Give one with --title, or in the metadata.
  ko: --title이나 메타데이터에 제목을 지정하십시오.
- en: Give metadata, documents, --transfer-to or --reason.
  ko: 메타데이터, 문서, --transfer-to, --reason 가운데 하나는 지정하십시오.
- en: Correct --reason or --transfer-to.
  ko: --reason이나 --transfer-to를 고치십시오.
- en: Give that with --lock-key and --lock-cert.
  ko: 그 키를 --lock-key와 --lock-cert로 지정하십시오.
- en: Give its identifier with --file-id, or in the metadata.
  ko: --file-id나 메타데이터에 기록물철 식별자를 지정하십시오.
- en: Leave out --preserve, and give ready-made ones with --copy.
  ko: --preserve를 빼고, 미리 만든 문서보존포맷을 --copy로 지정하십시오.
- en: Add documents, or leave out --preserve.
  ko: 문서를 추가하거나 --preserve를 빼십시오.
- en: Say what a heading means with --column HEADING=NAME, or ignore its column with --column HEADING=.
  ko: 열 제목의 뜻을 --column HEADING=NAME으로 지정하거나, --column HEADING=으로 그 열을 무시하십시오.
- en: Pick one with --sheet NAME.
  ko: --sheet NAME으로 시트를 고르십시오.
- en: Metadata for 'archivectl pack --format %[1]s --meta FILE'.
  ko: "'archivectl pack --format %[1]s --meta FILE'에 쓰는 메타데이터입니다."
- en: Ask the sender for a sound copy.
  ko: 보낸 기관에 온전한 패키지를 다시 요청하십시오.
- en: Ask the sender to divide or repack it.
  ko: 보낸 기관에 패키지를 나누거나 다시 만들어 달라고 요청하십시오.
- en: Ask the sender to correct it, or take it as it is with --accept %[1]s.
  ko: 보낸 기관에 수정을 요청하거나, --accept %[1]s 옵션으로 그대로 입수하십시오.
- en: Ask the sender for a fully signed copy, or take it as it is with --accept unsigned.
  ko: 보낸 기관에 전체를 서명한 패키지를 요청하거나, --accept unsigned로 그대로 입수하십시오.
- en: Ask the sender to sign it again, or take it as it is with --accept certificate-invalid.
  ko: 보낸 기관에 다시 서명해 달라고 요청하거나, --accept certificate-invalid로 그대로 입수하십시오.
- en: "No root can mend that. If you know the signer, trust its own certificate: 'archivectl unpack --accept untrusted-signer' writes it in signatures/, and 'archivectl trust add FILE' takes it (with no store, give --trust FILE)."
  ko: 최상위 인증서를 추가해도 해결되지 않습니다. 아는 서명자라면 그 인증서를 직접 신뢰하십시오. 'archivectl unpack --accept untrusted-signer'가 signatures/ 폴더에 인증서를 쓰고, 'archivectl trust add FILE'로 추가합니다(저장소가 없으면 --trust FILE).
- en: Get its root certificate and run 'archivectl trust add FILE' (with no store, give --trust FILE), or take it as it is with --accept untrusted-signer.
  ko: 최상위 인증서를 받아 'archivectl trust add FILE'로 추가하거나(저장소가 없으면 --trust FILE), --accept untrusted-signer로 그대로 입수하십시오.
- en: To take it unverified, give --accept unsupported-algorithm.
  ko: 검증하지 않은 채 입수하려면 --accept unsupported-algorithm을 지정하십시오.
- en: If the signer may do so, run 'archivectl trust bind --custodian CERTIFICATE' for the archive's own, or 'archivectl trust bind --agency %[1]s CERTIFICATE' for the agency's. With --accept unauthorized-signer it is taken, and opens nothing.
  ko: 권한이 있어야 할 서명자라면, 보존기관의 서명자는 'archivectl trust bind --custodian CERTIFICATE'로, 생산기관의 서명자는 'archivectl trust bind --agency %[1]s CERTIFICATE'로 권한을 부여하십시오. --accept unauthorized-signer로 입수할 수도 있으나, 그 판으로는 아무것도 공개되지 않습니다.
- en: If the signer is the archive's own, run 'archivectl trust bind --custodian CERTIFICATE'. With --accept unauthorized-signer it is taken, and opens nothing.
  ko: 보존기관의 서명자라면 'archivectl trust bind --custodian CERTIFICATE'로 권한을 부여하십시오. --accept unauthorized-signer로 입수할 수도 있으나, 그 판으로는 아무것도 공개되지 않습니다.
- en: Unzip it with another program, and ingest the folder.
  ko: 다른 프로그램으로 압축을 푼 뒤 그 폴더를 입수하십시오.
- en: "'archivectl pack' makes a package of documents."
  ko: 문서는 'archivectl pack'으로 패키지로 만든 뒤 입수하십시오.
- en: Ask the sender for one of the formats that are read, or take its documents out and give them to 'archivectl pack'.
  ko: 보낸 기관에 지원하는 포맷으로 요청하거나, 문서를 꺼내 'archivectl pack'으로 패키지를 만드십시오.
- en: To keep both, ingest with --accept id-conflict.
  ko: 둘 다 보존하려면 --accept id-conflict로 입수하십시오.
- en: Name its file in a --resolve map.
  ko: --resolve 대응표에 그 파일을 적으십시오.
- en: Ingest it again with --resolve.
  ko: --resolve를 지정하여 다시 입수하십시오.
- en: "'archivectl dip open' reads it."
  ko: "'archivectl dip open'으로 여십시오."
- en: "'archivectl seal prove' writes one."
  ko: 증명 파일은 'archivectl seal prove'로 만듭니다.
- en: "'archivectl seal' makes one."
  ko: "'archivectl seal'로 봉인하십시오."
- en: "'archivectl ls' lists the ids, and 'archivectl search WORD' finds one."
  ko: 식별자는 'archivectl ls'로 나열하거나 'archivectl search WORD'로 찾을 수 있습니다.
- en: Save a PDF/A from the document's own program, and give that with --copy.
  ko: 문서를 만든 프로그램에서 PDF/A로 저장한 뒤 --copy로 지정하십시오.
- en: Give a ready-made copy with --copy. If the missing text is not meant to be printed, 'archivectl preserve --max-loss' allows more.
  ko: 미리 만든 문서보존포맷을 --copy로 지정하십시오. 빠진 글자가 원래 인쇄되지 않는 것이라면 'archivectl preserve --max-loss'로 허용 범위를 늘릴 수 있습니다.
- en: --preserve-timeout allows longer.
  ko: --preserve-timeout으로 제한 시간을 늘릴 수 있습니다.
- en: "'archivectl doctor' says what to install."
  ko: 설치할 프로그램은 'archivectl doctor'로 확인하십시오.
- en: For an HWP, install fonts-nanum and fonts-unfonts-core. Or give a ready-made copy with --copy.
  ko: HWP라면 fonts-nanum과 fonts-unfonts-core를 설치하십시오. 미리 만든 문서보존포맷을 --copy로 지정해도 됩니다.
- en: "'archivectl decide --defer' ends an approval."
  ko: 폐기 승인은 'archivectl decide --defer'로 거둘 수 있습니다.
- en: Bind its signers with 'archivectl trust bind', or withdraw their revisions.
  ko: "'archivectl trust bind'로 서명자에게 권한을 부여하거나, 그 서명자의 판을 철회하십시오."
- en: "'archivectl decide --disclosure' settles what may be disclosed."
  ko: 공개구분은 'archivectl decide --disclosure'로 확정하십시오.
- en: Bring this store up to date with 'archivectl replicate'.
  ko: "'archivectl replicate'로 이 저장소를 최신 상태로 만드십시오."
- en: sudo apt install %[1]s
  ko: sudo apt install %[1]s
- en: sudo apt install npm && sudo npm install --global --ignore-scripts @rhwp/core@%[1]s
  ko: sudo apt install npm && sudo npm install --global --ignore-scripts @rhwp/core@%[1]s
- en: allow user namespaces, or make copies on a machine with no network
  ko: 사용자 네임스페이스를 허용하거나, 네트워크가 없는 컴퓨터에서 변환하십시오
- en: That takes --disclosure 부분공개, with no security level and no limited viewing scope.
  ko: --disclosure 부분공개이면서 보안분류와 열람 제한이 없어야 합니다.
- en: "'archivectl show' says why."
  ko: 그 이유는 'archivectl show'로 확인하십시오.
- en: An authorised signer adds one with 'archivectl revise --redacted'.
  ko: 권한이 있는 서명자가 'archivectl revise --redacted'로 부분공개본을 추가할 수 있습니다.
- en: Ingest the last authorised revision, or bind the later signer with 'archivectl trust bind'.
  ko: 권한이 있는 마지막 판을 입수하거나, 'archivectl trust bind'로 나중 서명자에게 권한을 부여하십시오.
- en: Give --public to hand out only what anyone may read.
  ko: 누구나 읽을 수 있는 것만 내어 주려면 --public을 지정하십시오.
- en: Choose the original with --document, or hand the copy out with 'archivectl extract'.
  ko: --document로 원문을 고르거나, 사본은 'archivectl extract'로 내어 주십시오.
- en: Start clamd, and give --clamd the LocalSocket of its clamd.conf.
  ko: clamd를 시작하고, clamd.conf의 LocalSocket 경로를 --clamd에 지정하십시오.
- en: See to clamd, or wait longer with --clamd-timeout.
  ko: clamd의 상태를 확인하거나, --clamd-timeout으로 더 오래 기다리십시오.
- en: Put 'AlertExceedsMax yes' and 'AlertEncrypted yes' in clamd.conf, and restart clamd.
  ko: clamd.conf에 'AlertExceedsMax yes'와 'AlertEncrypted yes'를 넣고 clamd를 다시 시작하십시오.
- en: Ask the sender for a clean copy, or take it as it is with --accept virus.
  ko: 보낸 기관에 감염되지 않은 사본을 요청하거나, --accept virus로 그대로 입수하십시오.
- en: To take it unscanned, give --accept unscanned.
  ko: 검사하지 않은 채 입수하려면 --accept unscanned를 지정하십시오.
- en: Restore it with 'archivectl repair --from REPLICA', or ingest the package again.
  ko: "'archivectl repair --from REPLICA'로 복구하거나, 패키지를 다시 입수하십시오."
- en: "If this store is a copy made during an ingest, the likely cause is that only the event was copied: copy again. Otherwise: Restore it with 'archivectl repair --from REPLICA', or ingest the package again."
  ko: 입수하는 도중에 복사한 저장소라면 이력만 복사되었을 가능성이 큽니다. 다시 복사하십시오. 그렇지 않다면 'archivectl repair --from REPLICA'로 복구하거나, 패키지를 다시 입수하십시오.
- en: Put the folder or file itself in the link's place, or mount its disk there. If it is lost, remove the link and run 'archivectl repair --from REPLICA'.
  ko: 링크 자리에 폴더나 파일 자체를 두거나, 그 디스크를 거기에 마운트하십시오. 유실되었다면 링크를 지우고 'archivectl repair --from REPLICA'를 실행하십시오.
- en: Restore it with 'archivectl repair --from REPLICA'.
  ko: "'archivectl repair --from REPLICA'로 복구하십시오."
- en: Restore it with 'archivectl repair --from REPLICA', or give it up with 'archivectl repair --accept log-broken'.
  ko: "'archivectl repair --from REPLICA'로 복구하거나, 'archivectl repair --accept log-broken'으로 그 부분을 포기하십시오."
- en: Try another; a break in the log that none can mend is given up with 'archivectl repair --accept log-broken'.
  ko: 다른 복제본이나 백업으로 해 보십시오. 어느 것으로도 복구되지 않는 이력은 'archivectl repair --accept log-broken'으로 포기할 수 있습니다.
- en: Run 'archivectl audit'.
  ko: "'archivectl audit'을 실행하십시오."
- en: "'archivectl audit --head HASH' tests for this."
  ko: "'archivectl audit --head HASH'로 확인할 수 있습니다."
- en: If that is in the store, 'archivectl doctor' says how to mend it.
  ko: 저장소 안의 파일이라면 'archivectl doctor'가 해결 방법을 알려 줍니다.
- en: Run 'archivectl doctor'.
  ko: "'archivectl doctor'를 실행하십시오."
- en: "'archivectl init' writes that again."
  ko: "'archivectl init'을 실행하면 다시 만들어집니다."
- en: Check the path, or make a store there with 'archivectl init'.
  ko: 경로를 확인하거나, 'archivectl init'으로 그곳에 저장소를 만드십시오.
- en: Choose another folder with --index.
  ko: --index로 다른 폴더를 지정하십시오.
- en: Run 'archivectl parity' where the store can be written.
  ko: 저장소에 쓸 수 있는 곳에서 'archivectl parity'를 실행하십시오.
- en: Add %[1]s again with 'archivectl trust add', or remove it.
  ko: "%[1]s을(를) 'archivectl trust add'로 다시 추가하거나 신뢰 목록에서 빼십시오."
- en: Give a file, or at least %[1]s digits of a fingerprint from 'archivectl trust list'.
  ko: 파일을 지정하거나, 'archivectl trust list'에 나오는 지문을 %[1]s자리 이상 지정하십시오.
- en: "Work as that user, with 'sudo -u %[1]s', and now run: chown -R %[1]s: %[2]s"
  ko: "'sudo -u %[1]s'로 그 사용자가 되어 작업하고, 지금은 다음을 실행하십시오: chown -R %[1]s: %[2]s"
- en: "Choose another folder, or run: fusermount3 -u %[1]s"
  ko: "다른 폴더를 고르거나 다음을 실행하십시오: fusermount3 -u %[1]s"
- en: Mount its disk. To start a replica there anew, as on a further disk, add --new.
  ko: 복제본의 디스크를 마운트하십시오. 새 디스크처럼 그곳에 복제본을 새로 만들려면 --new를 붙이십시오.
- en: Give the id or the location that 'archivectl status' shows.
  ko: "'archivectl status'에 나오는 식별자나 위치를 지정하십시오."
- en: Bring that back with 'archivectl --store REPLICA replicate --dispose STORE'.
  ko: "'archivectl --store REPLICA replicate --dispose STORE'로 그 변경을 가져오십시오."
- en: "The mount point must be a folder: mkdir -p %[1]s"
  ko: "마운트 지점은 폴더여야 합니다: mkdir -p %[1]s"
- en: Check the name and the folder.
  ko: 이름과 폴더가 맞는지 확인하십시오.
- en: Check who owns it, and as which user this runs.
  ko: 소유자가 누구인지, 어느 사용자로 실행했는지 확인하십시오.
- en: Make room on the disk, and run this again.
  ko: 디스크 공간을 확보한 뒤 다시 실행하십시오.
- en: Write elsewhere, or mount the disk so that it can be written.
  ko: 다른 곳에 쓰거나, 디스크를 쓸 수 있게 마운트하십시오.
- en: "The disk may be failing: look at the system's log, and run this again."
  ko: 디스크 고장일 수 있습니다. 시스템 로그를 확인한 뒤 다시 실행하십시오.
- en: Check the address, and that the other side is running.
  ko: 주소가 맞는지, 상대편이 실행 중인지 확인하십시오.
- en: See that any hash that you gave is this store's, and compare the store with a replica.
  ko: 해시값을 지정했다면 이 저장소의 것이 맞는지 확인하고, 저장소를 복제본과 비교하십시오.
- en: The replica keeps both logs. If you did restore the store, nothing need be done.
  ko: 복제본은 두 이력을 모두 보관합니다. 저장소를 복원한 것이 맞다면 따로 조치할 것은 없습니다.
