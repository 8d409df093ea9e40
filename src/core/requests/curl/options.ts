import { badCommand } from './words';

export interface CurlOption {
  /** The long name, without its dashes. */
  name: string;
  /** As the command spells it. */
  written: string;
  value: string;
}

/** Every short option that takes a value, and the switches that mean something here. */
const SHORT = new Map(
  `A:user-agent b:cookie c:cookie-jar C:continue-at d:data D:dump-header e:referer E:cert F:form g:globoff G:get
  H:header I:head k:insecure K:config L:location m:max-time o:output P:ftp-port Q:quote r:range t:telnet-option
  T:upload-file u:user U:proxy-user w:write-out x:proxy X:request y:speed-time Y:speed-limit z:time-cond`
    .split(/\s+/)
    .map((pair) => [pair[0], pair.slice(2)]),
);

/** Those that are ignored are listed too, so that their value is not taken for the URL. */
const WITH_VALUE = new Set(
  `abstract-unix-socket alt-svc aws-sigv4 cacert capath cert cert-type ciphers config connect-timeout connect-to
  continue-at cookie cookie-jar create-file-mode crlfile curves data data-ascii data-binary data-raw data-urlencode
  delegation dns-interface dns-ipv4-addr dns-ipv6-addr dns-servers doh-url dump-header ech egd-file engine
  etag-compare etag-save expect100-timeout form form-string ftp-account ftp-alternative-to-user ftp-method ftp-port
  ftp-ssl-ccc-mode happy-eyeballs-timeout-ms haproxy-clientip header hostpubmd5 hostpubsha256 hsts interface ip-tos
  ipfs-gateway json keepalive-cnt keepalive-time key key-type krb libcurl limit-rate local-port login-options
  mail-auth mail-from mail-rcpt max-filesize max-redirs max-time netrc-file noproxy oauth2-bearer output output-dir
  parallel-max pass pinnedpubkey preproxy proto proto-default proto-redir proxy proxy-cacert proxy-capath proxy-cert
  proxy-cert-type proxy-ciphers proxy-crlfile proxy-header proxy-key proxy-key-type proxy-pass proxy-pinnedpubkey
  proxy-service-name proxy-tls13-ciphers proxy-tlsauthtype proxy-tlspassword proxy-tlsuser proxy-user proxy1.0 pubkey
  quote random-file range rate referer request request-target resolve retry retry-delay retry-max-time sasl-authzid
  service-name socks4 socks4a socks5 socks5-gssapi-service socks5-hostname speed-limit speed-time stderr
  telnet-option tftp-blksize time-cond tls-max tls13-ciphers tlsauthtype tlspassword tlsuser trace trace-ascii
  trace-config unix-socket upload-file url url-query user user-agent variable vlan-priority write-out`.split(
    /\s+/,
  ),
);

/** The options in order. A word that belongs to none has the name ''. */
export function readOptions(words: readonly string[]): CurlOption[] {
  const options: CurlOption[] = [];
  let at = 0;
  const add = (name: string, written: string, attached: string | undefined): void => {
    const value = WITH_VALUE.has(name) ? (attached ?? words.at(at++)) : '';
    if (value === undefined) throw badCommand(`${written} needs a value. Copy the whole command again.`);
    options.push({ name, written, value });
  };
  while (at < words.length) {
    const word = words[at++];
    const long = /^--([\w.-]+)(?:=([^]*))?$/.exec(word);
    if (long) add(long[1].toLowerCase(), `--${long[1]}`, long[2]);
    else if (!/^-[\w#:]/.test(word)) options.push({ name: '', written: '', value: word });
    else {
      for (let index = 1; index < word.length; index++) {
        const name = SHORT.get(word[index]) ?? `-${word[index]}`;
        add(name, `-${word[index]}`, word.slice(index + 1) || undefined);
        if (WITH_VALUE.has(name)) break;
      }
    }
  }
  return options;
}
