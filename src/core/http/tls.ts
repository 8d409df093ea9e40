import tls from 'node:tls';
import { asUtf8 } from '../base/charset';
import { PagewalkError, messageOf } from '../base/errors';
import { setting } from '../base/remedy';
import { readBytes } from '../base/text-file';

export interface TlsOptions {
  /** Skips the checks of the server's certificate. */
  insecure?: boolean;
  /** A PEM file of certificates to trust, beside the usual ones. */
  ca?: string;
  /** A client certificate: a PEM file, which may hold its key too, or a PKCS #12 file. */
  cert?: string;
  key?: string;
  passphrase?: string;
}

/** What `tls.connect` needs. `system` is trusted beside Node's own list. */
export function tlsSettings(
  options: TlsOptions,
  system: readonly string[],
  warn?: (message: string) => void,
): tls.ConnectionOptions {
  const extra = [...system, ...(options.ca ? [readCertificates(options.ca)] : [])];
  const settings = {
    rejectUnauthorized: !options.insecure,
    // Naming any `ca` replaces Node's own list, so that list is named too.
    ...(extra.length > 0 && { ca: [...defaultCertificates(warn), ...extra] }),
    ...clientCertificate(options),
  };
  try {
    return { ...settings, secureContext: tls.createSecureContext(settings) };
  } catch (error) {
    throw new PagewalkError(
      'bad-certificate-file',
      'pfx' in settings && /unsupported/i.test(messageOf(error))
        ? `${options.cert} is encrypted with an old cipher, such as RC2, that Node does not read. Export it again with AES, or convert it to PEM with "openssl pkcs12 -legacy -in FILE -out client.pem".`
        : `The client certificate cannot be used (${messageOf(error)}). Check the certificate, its key and the passphrase.`,
      setting('client-certificate'),
    );
  }
}

function clientCertificate({ cert, key, passphrase }: TlsOptions): tls.SecureContextOptions {
  if (!cert) return {};
  if (/\.(pfx|p12)$/i.test(cert)) return { pfx: readBytes(cert), passphrase };
  return { cert: readCertificates(cert), key: asUtf8(readBytes(key || cert)), passphrase };
}

/** Node 22.15 and later can list these. */
const listing = tls as { getCACertificates?: (type: 'default') => string[] };

function defaultCertificates(warn?: (message: string) => void): readonly string[] {
  if (listing.getCACertificates) return listing.getCACertificates('default');
  const named = process.env.NODE_EXTRA_CA_CERTS;
  try {
    return [...tls.rootCertificates, ...(named ? [readCertificates(named)] : [])];
  } catch (error) {
    // Node itself goes on without such a file.
    warn?.(`NODE_EXTRA_CA_CERTS is ignored. ${messageOf(error)}`);
    return tls.rootCertificates;
  }
}

/** Takes PEM in any Unicode encoding, and the binary DER form that Windows exports by default. */
function readCertificates(file: string): string {
  const bytes = readBytes(file);
  if (bytes[0] === 0x30 && bytes[1] === 0x82) {
    const lines = bytes.toString('base64').replace(/.{1,64}/g, '$&\n');
    return `-----BEGIN CERTIFICATE-----\n${lines}-----END CERTIFICATE-----\n`;
  }
  const text = asUtf8(bytes).toString();
  if (text.includes('CERTIFICATE-----')) return text;
  throw new PagewalkError('bad-certificate-file', `${file} holds no certificate. Give a PEM or DER file.`);
}
