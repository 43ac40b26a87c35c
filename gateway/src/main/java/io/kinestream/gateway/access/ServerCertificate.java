package io.kinestream.gateway.access;

import io.kinestream.models.InputException;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.MessageDigest;
import java.security.PrivateKey;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.util.IPAddress;

/** The certificate and key with which HTTPS is served: the user's, or a self-signed pair. */
public final class ServerCertificate {
  /** Apple's devices refuse a certificate that lasts more than 825 days. */
  private static final Duration LIFETIME = Duration.ofDays(800);

  private static final Duration RENEWAL = Duration.ofDays(30);

  private final List<X509Certificate> chain;
  private final PrivateKey key;

  private ServerCertificate(List<X509Certificate> chain, PrivateKey key) {
    this.chain = chain;
    this.key = key;
  }

  /** Reads PEM files: the certificate, followed by its chain, and a key without a passphrase. */
  public static ServerCertificate read(Path certificateFile, Path keyFile) {
    try {
      List<X509Certificate> chain = new ArrayList<>();
      for (Object part : pemParts(certificateFile)) {
        if (part instanceof X509CertificateHolder holder) {
          chain.add(new JcaX509CertificateConverter().getCertificate(holder));
        }
      }
      if (chain.isEmpty()) {
        throw new InputException(certificateFile + " holds no PEM certificate.");
      }
      PrivateKey key = readKey(keyFile);
      if (!belongTogether(chain.get(0), key)) {
        throw new InputException(keyFile + " is not the key of " + certificateFile + ".");
      }
      return new ServerCertificate(chain, key);
    } catch (IOException | GeneralSecurityException e) {
      throw new InputException(
          certificateFile + " and " + keyFile + " cannot be used: " + e.getMessage(), e);
    }
  }

  /**
   * The self-signed certificate in a folder. It is made anew only if it is absent, about to expire
   * or for another host, since every phone must then accept it again.
   */
  public static ServerCertificate keptIn(Path folder, String host) {
    Path certificateFile = folder.resolve("certificate.pem");
    Path keyFile = folder.resolve("key.pem");
    try {
      if (Files.exists(certificateFile) && Files.exists(keyFile)) {
        ServerCertificate kept = read(certificateFile, keyFile);
        if (kept.stillServes(host)) {
          return kept;
        }
      }
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(256);
      KeyPair keys = generator.generateKeyPair();
      Files.deleteIfExists(certificateFile);
      SecretFiles.write(keyFile, pem(new JcaPKCS8Generator(keys.getPrivate(), null)));
      SecretFiles.write(certificateFile, pem(selfSigned(keys, host)));
      return read(certificateFile, keyFile);
    } catch (IOException | GeneralSecurityException | OperatorCreationException e) {
      throw new InputException("No certificate could be made in " + folder + ": " + e, e);
    }
  }

  /** The certificate's SHA-256, as browsers show it. */
  public String fingerprint() {
    try {
      return HexFormat.ofDelimiter(":")
          .withUpperCase()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(chain.get(0).getEncoded()));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("The certificate has no fingerprint.", e);
    }
  }

  public boolean isSelfSigned() {
    return chain.get(0).getIssuerX500Principal().equals(chain.get(0).getSubjectX500Principal());
  }

  public SSLContext sslContext() {
    try {
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(null, null);
      store.setKeyEntry("server", key, new char[0], chain.toArray(X509Certificate[]::new));
      KeyManagerFactory keys =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(store, new char[0]);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys.getKeyManagers(), null, null);
      return context;
    } catch (IOException | GeneralSecurityException e) {
      throw new InputException("The certificate cannot be used: " + e.getMessage(), e);
    }
  }

  private boolean stillServes(String host) throws GeneralSecurityException {
    X509Certificate certificate = chain.get(0);
    byte[] names = certificate.getExtensionValue(Extension.subjectAlternativeName.getId());
    return certificate.getNotAfter().toInstant().isAfter(Instant.now().plus(RENEWAL))
        && names != null
        && GeneralNames.getInstance(
                org.bouncycastle.asn1.ASN1OctetString.getInstance(names).getOctets())
            .equals(namesOf(host));
  }

  private static GeneralNames namesOf(String host) {
    return new GeneralNames(
        Stream.of(host, "localhost", "127.0.0.1")
            .distinct()
            .map(
                name ->
                    new GeneralName(
                        IPAddress.isValid(name) ? GeneralName.iPAddress : GeneralName.dNSName,
                        name))
            .toArray(GeneralName[]::new));
  }

  private static X509CertificateHolder selfSigned(KeyPair keys, String host)
      throws IOException, OperatorCreationException {
    X500Name name = new X500Name("CN=Kinestream gateway");
    // A day early, for phones whose clocks are behind.
    Instant from = Instant.now().minus(Duration.ofDays(1));
    return new JcaX509v3CertificateBuilder(
            name,
            new BigInteger(127, new SecureRandom()),
            Date.from(from),
            Date.from(from.plus(LIFETIME)),
            name,
            keys.getPublic())
        .addExtension(Extension.subjectAlternativeName, false, namesOf(host))
        .addExtension(
            Extension.extendedKeyUsage, false, new ExtendedKeyUsage(KeyPurposeId.id_kp_serverAuth))
        .build(new JcaContentSignerBuilder("SHA256withECDSA").build(keys.getPrivate()));
  }

  private static PrivateKey readKey(Path file) throws IOException {
    for (Object part : pemParts(file)) {
      if ((part instanceof PEMKeyPair pair ? pair.getPrivateKeyInfo() : part)
          instanceof PrivateKeyInfo info) {
        return new JcaPEMKeyConverter()
            .setAlgorithmMapping(org.bouncycastle.asn1.x9.X9ObjectIdentifiers.id_ecPublicKey, "EC")
            .getPrivateKey(info);
      }
    }
    throw new InputException(file + " holds no PEM private key without a passphrase.");
  }

  private static boolean belongTogether(X509Certificate certificate, PrivateKey key)
      throws GeneralSecurityException {
    if (!key.getAlgorithm().equals(certificate.getPublicKey().getAlgorithm())) {
      return false;
    }
    Signature signature =
        Signature.getInstance(
            Map.of("EC", "SHA256withECDSA", "RSA", "SHA256withRSA")
                .getOrDefault(key.getAlgorithm(), key.getAlgorithm()));
    signature.initSign(key);
    byte[] signed = signature.sign();
    signature.initVerify(certificate.getPublicKey());
    return signature.verify(signed);
  }

  private static List<Object> pemParts(Path file) {
    String text = SecretFiles.read(file);
    try (PEMParser parser = new PEMParser(new java.io.StringReader(text))) {
      List<Object> parts = new ArrayList<>();
      for (Object part = parser.readObject(); part != null; part = parser.readObject()) {
        parts.add(part);
      }
      return parts;
    } catch (IOException | IllegalStateException e) {
      throw new InputException(file + " is not a readable PEM file.", e);
    }
  }

  private static String pem(Object part) throws IOException {
    StringWriter text = new StringWriter();
    try (JcaPEMWriter writer = new JcaPEMWriter(text)) {
      writer.writeObject(part);
    }
    return text.toString();
  }
}
